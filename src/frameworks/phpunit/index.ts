import type { Flow } from '../../graph/ask/observers.js';
import type { Framework } from '../../guards/framework.js';
import { hasCall } from '../../query/calls.js';
import { BUILDERS, PHPUNIT_CALL_RULES } from './call-rules.js';
import {
  defaultAnswer,
  doublesProperties,
  intersectionDouble,
  resultDoubles,
  stubbedHook,
  stubOfHook,
  wideHook,
} from './doubles.js';

/** Of the makers of partial doubles, only a builder runs the constructor, and only if it is not told otherwise. */
function skipsConstructor({ only, file }: Flow): boolean {
  if (hasCall(file, /^createpartialmock$/)) return true;
  return only !== undefined && (hasCall(file, /^disableoriginalconstructor$/) || !hasCall(file, BUILDERS));
}

export const phpunit: Framework = {
  name: 'PHPUnit',
  callRules: PHPUNIT_CALL_RULES,
  providers: /^(?:@dataProvider|PHPUnit\\Framework\\Attributes\\DataProvider)$/,
  otherArguments: /^(?:@|PHPUnit\\Framework\\Attributes\\)(?:[dD]epends|[tT]estWith|DataProvider\w)/,
  inertFiles: /^\.?phpunit(?:[-.][\w.-]+)?\.xml(?:\.dist)?$/,
  // An assertion compares and prints both of its sides alike. What a stub answers is followed with its double.
  boundaries: () => [
    {
      calls: /^(?:expects|method|will(?:return\w*|throwexception))$/,
      isKnownByName: true,
      gives: 'PHPUnit\\Framework\\MockObject\\Builder\\InvocationMocker',
      role: 'ignores',
    },
    { names: /^(?:PHPUnit|SebastianBergmann)[\\_]/i, role: 'ignores' },
  ],
  inertCalls: /^PHPUnit[\\_]/,
  skipsConstructor,
  defaultAnswer,
  doublesProperties,
  stubOfHook,
  doubleWords: {
    compares: /^(?:assert\w+|expectexception\w*|with(?:consecutive)?|(?:equal|identical)to|isinstanceof|contains\w+)$/,
    answers: /^(?:will|(?:will)?(?:return)?onconsecutivecalls|willreturn|returnvalue)$/,
    answersFromList: /^(?:willreturnmap|returnvaluemap)$/,
    matches: /^with$/,
    takesCallback: /^(?:willreturncallback|returncallback|callback)$/,
    listsMethods: /^(?:only|set)methods$/,
    givesSelf: /^(?:will)?returnself$/,
    givesArgument: /^(?:will)?returnargument$/,
    keepsMethods: /^(?:enableproxyingtooriginalmethods|setmethodsexcept|createtestproxy|getmockfortrait)$/,
    takesConstructorArguments: /^(?:setconstructorargs|getmockforabstractclass)$/,
    skipsClone: /^(?:createmock|createstub|createpartialmock|disableoriginalclone)$/,
    skipsConstructor: /^(?:createmock|createstub|createpartialmock|disableoriginalconstructor)$/,
  },
  guards: [intersectionDouble, ...resultDoubles, stubbedHook, wideHook],
};
