<?php

namespace App;

use Symfony\Component\Serializer\Attribute\Groups;

class Payer
{
    private string $city = 'Bergen';
    private string $company = 'Fjord';

    public function getCompany(): string { return $this->company; }
    public function setCompany(string $company): void { $this->company = $company; }
    public function getCity(): string { return $this->city; }
}

class Invoice
{
    #[Groups('list')]
    private int $amount = 0;

    private bool $isPaid = false;
    private string $reference = 'A-1';
    private ?Payer $payer = null;

    public function getReference(): string { return $this->reference; }
    public function isPaid(): bool { return $this->isPaid; }
    public function getAmount(): int { return $this->amount; }
    public function setAmount(int $amount): void { $this->amount = $amount; }
    public function getPayer(): ?Payer { return $this->payer; }
    public function setPayer(?Payer $payer): void { $this->payer = $payer; }
    public function getGross(): float { return $this->amount * 1.25; }
}
