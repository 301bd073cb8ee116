<?php

namespace Shop\Catalogue;

use InvalidArgumentException;
use Shop\Support\Money;

class Product
{
    private string $sku;
    private string $name = '';
    private Money $price;
    private int $stock = 0;

    public function __construct(string $sku, string $name, Money $price)
    {
        $this->sku = $sku;
        $this->price = $price;
        $this->setName($name);
    }

    public function getSku(): string
    {
        return $this->sku;
    }

    public function getName(): string
    {
        return $this->name;
    }

    public function setName(string $name): void
    {
        $this->name = trim($name);
    }

    public function getPrice(): Money
    {
        return $this->price;
    }

    public function setPrice(Money $price): void
    {
        $this->price = $price;
    }

    /** Units in the warehouse, reserved ones included. */
    public function getStock(): int
    {
        return $this->stock;
    }

    public function setStock(int $stock): void
    {
        if ($stock < 0) {
            throw new InvalidArgumentException('Stock cannot be negative');
        }
        $this->stock = $stock;
    }

    public function isAvailable(): bool
    {
        return $this->stock > 0;
    }
}
