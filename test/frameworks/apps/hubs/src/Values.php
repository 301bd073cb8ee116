<?php

namespace Hubs;

final class Cached
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Remembered
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Flashed
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Attached
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Heard
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Overheard
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Bound
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Made
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Configured
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Mapped
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Answer
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Judged
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Logged
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Processed
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Cast
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Column
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Read
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Bagged
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}

final class Idle
{
    public int $shown = 1;
    private string $hidden = 'x';

    public function getHidden(): string { return $this->hidden; }
}
