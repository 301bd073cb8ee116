<?php

use App\Camera;
use App\Clock;
use App\Dial;
use App\Gauge;
use App\Meter;
use App\Probe;
use App\Ruler;
use App\Scale;
use App\Sealed;
use App\Spirit;
use App\Timer;
use PHPUnit\Framework\TestCase;
use Prophecy\Prophet;

require __DIR__ . '/vendor/autoload.php';
foreach (glob(__DIR__ . '/src/*.php') as $file) {
    require_once $file;
}

function hour(Clock $clock): int { return $clock->getHour(); }
function grams(Scale $scale): int { return $scale->getGrams(); }
function bars(Gauge $gauge): int { return $gauge->getBars(); }
function watts(Meter $meter): int { return $meter->getWatts(); }
function angle(Dial $dial): int { return $dial->getAngle(); }
function length(Ruler $ruler): int { return $ruler->getLength(); }
function laps(Timer $timer): int { return $timer->getLaps(); }
function depth(Probe $probe): int { return $probe->getDepth(); }
function focus(Camera $camera): int { return $camera->lens()->getFocus(); }

class Doubles extends TestCase
{
    public function show(): void
    {
        $ruler = $this->createMock(Ruler::class);
        $ruler->method('getLength')->willReturn(30);
        echo length($ruler), ' ', laps($this->createConfiguredMock(Timer::class, ['getLaps' => 5])), ' ', focus($this->createStub(Camera::class)), "\n";
    }
}

$clock = Mockery::spy('App\Clock, App\Sealed');
$scale = Mockery::mock('App\Scale[getGrams]', [2]);
$scale->allows(['getGrams' => 500]);
$gauge = Mockery::spy(Sealed::class, Gauge::class);
$meter = Mockery::namedMock('NamedMeter', Meter::class)->shouldIgnoreMissing();
$dial = Mockery::mock(Dial::class);
$dial->allows()->getAngle()->andReturn(90);
echo hour($clock), ' ', grams($scale), ' ', bars($gauge), ' ', watts($meter), ' ', angle($dial), "\n";

$probe = (new Prophet())->prophesize(Probe::class);
$probe->getDepth()->willReturn(12);
echo depth($probe->reveal()), "\n";

(new Doubles('show'))->show();
echo (new Spirit())->getLevel(), "\n";
