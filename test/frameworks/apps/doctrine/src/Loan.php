<?php

namespace Desk;

class Loan
{
    private $number;
    private $fee = 0;
    private string $reader = '';

    public function getNumber() { return $this->number; }
    public function getFee() { return $this->fee; }
    public function getReader(): string { return $this->reader; }
    public function setReader(string $reader): void { $this->reader = "<$reader>"; }
}
