import type { Framework } from '../guards/framework.js';
import { alice } from './alice/index.js';
import { codeception } from './codeception/index.js';
import { doctrine } from './doctrine/index.js';
import { jms } from './jms/index.js';
import { laminas } from './laminas/index.js';
import { laravel } from './laravel/index.js';
import { livewire } from './livewire/index.js';
import { mockery } from './mockery/index.js';
import { monolog } from './monolog/index.js';
import { mustache } from './mustache/index.js';
import { nette } from './nette/index.js';
import { phing } from './phing/index.js';
import { phpDi } from './php-di/index.js';
import { phpspec } from './phpspec/index.js';
import { phpunit } from './phpunit/index.js';
import { prophecy } from './prophecy/index.js';
import { psr } from './psr/index.js';
import { silverstripe } from './silverstripe/index.js';
import { slim } from './slim/index.js';
import { smarty } from './smarty/index.js';
import { sourceRewriters } from './source-rewriters/index.js';
import { spatie } from './spatie/index.js';
import { swaggerPhp } from './swagger-php/index.js';
import { symfony } from './symfony/index.js';
import { twig } from './twig/index.js';
import { wordpress } from './wordpress/index.js';
import { yii } from './yii/index.js';

/** Where two have evidence against one change, or describe one class, the earlier counts. */
export const FRAMEWORKS: readonly Framework[] = [
  doctrine,
  smarty,
  twig,
  mustache,
  symfony,
  jms,
  alice,
  laravel,
  livewire,
  spatie,
  yii,
  wordpress,
  slim,
  laminas,
  phing,
  nette,
  monolog,
  silverstripe,
  phpDi,
  swaggerPhp,
  sourceRewriters,
  mockery,
  prophecy,
  phpspec,
  codeception,
  phpunit,
  psr,
];
