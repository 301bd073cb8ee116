<?php

namespace App;

class Settings
{
    private string $currency = 'NOK';
    private int $precision = 2;

    public function getCurrency(): string { return $this->currency; }
    public function getPrecision(): int { return $this->precision; }
}

class Ledger
{
    private string $unit = '';
    private int $entries = 0;

    public function __construct() { echo "ledger opened\n"; }

    public function getUnit(): string { return $this->unit; }
    public function setUnit(string $unit): void { $this->unit = strtolower($unit); }
    public function getEntries(): int { return $this->entries; }
    public function getSummary(): string { return $this->entries . ' in ' . $this->unit; }
    public function enter(): void { $this->entries++; }
}
