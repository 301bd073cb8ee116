<?php

namespace App;

use Illuminate\Bus\Queueable;
use Illuminate\Contracts\Queue\ShouldQueue;
use Illuminate\Database\Eloquent\Model;
use Illuminate\Queue\SerializesModels;
use Illuminate\View\Component;

class Product extends Model
{
    public $timestamps = false;
    protected $guarded = [];

    private string $label = 'unsaved';
    private int $views = 0;
    private string $note = '';

    public function getNameAttribute() { return ucfirst($this->attributes['name']); }
    public function setNameAttribute($name): void { $this->attributes['name'] = trim($name); }
    public function getLabel(): string { return $this->label; }
    public function getCents(): int { return $this->attributes['cents']; }
    public function getViews(): int { return $this->views; }
    public function getDoubleViews(): int { return $this->views * 2; }
    public function getNote(): string { return $this->note; }
    public function setNote(string $note): void { $this->note = "[$note]"; }
    public function show(): void { $this->views++; }
}

class Price
{
    public function __construct(private int $amount, private string $currency) {}

    public function getAmount(): int { return $this->amount; }
    public function getCurrency(): string { return $this->currency; }
}

class Stock
{
    private int $reserved = 3;

    public function getReserved(): int { return $this->reserved; }
}

class Reprice implements ShouldQueue
{
    use Queueable;
    use SerializesModels;

    private string $reason = '';

    public function __construct(private Product $product) {}

    public function getProduct(): Product { return $this->product; }
    public function getReason(): string { return $this->reason; }
    public function setReason(string $reason): void { $this->reason = "because $reason"; }
    public function getShout(): string { return strtoupper($this->reason); }
}

class Badge extends Component
{
    private string $colour = 'red';

    public function getColour(): string { return $this->colour; }
    public function render() { return 'badge'; }
}
