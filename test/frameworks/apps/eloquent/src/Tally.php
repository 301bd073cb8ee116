<?php

namespace App;

class Tally
{
    private int $total = 0;

    public function getTotal(): int { return $this->total; }
    public function setTotal(int $total): void { $this->total = max(0, $total); }
}
