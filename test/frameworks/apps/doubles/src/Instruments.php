<?php

namespace App;

class Clock
{
    public function __construct(private int $hour = 1) {}

    public function getHour(): int { return $this->hour; }
}

class Scale
{
    public function __construct(private int $grams = 1) {}

    public function getGrams(): int { return $this->grams; }
}

class Gauge
{
    public function __construct(private int $bars = 1) {}

    public function getBars(): int { return $this->bars; }
}

class Meter
{
    public function __construct(private int $watts = 1) {}

    public function getWatts(): int { return $this->watts; }
}

class Dial
{
    public function __construct(private int $angle = 1) {}

    public function getAngle(): int { return $this->angle; }
}

class Ruler
{
    public function __construct(private int $length = 1) {}

    public function getLength(): int { return $this->length; }
}

class Timer
{
    public function __construct(private int $laps = 1) {}

    public function getLaps(): int { return $this->laps; }
}

class Probe
{
    public function __construct(private int $depth = 1) {}

    public function getDepth(): int { return $this->depth; }
}

class Lens
{
    public function __construct(private int $focus = 1) {}

    public function getFocus(): int { return $this->focus; }
}

interface Sealed
{
}

class Camera
{
    public function lens(): Lens { return new Lens(); }
}

class Spirit
{
    private int $level = 3;

    public function getLevel(): int { return $this->level; }
}
