<?php

namespace Shop\Sales;

use Shop\Catalogue\Product;
use Shop\Support\Money;

class Cart
{
    /** @var Line[] */
    private array $lines = [];

    public function __construct(private Customer $customer)
    {
    }

    public function getCustomer(): Customer
    {
        return $this->customer;
    }

    /** @return Line[] */
    public function getLines(): array
    {
        return $this->lines;
    }

    /** @param Line[] $lines */
    public function setLines(array $lines): void
    {
        $this->lines = array_values($lines);
    }

    public function add(Product $product, int $quantity): void
    {
        $product->setStock($product->getStock() - $quantity);
        $this->lines[] = new Line($product, $quantity);
    }

    public function total(): Money
    {
        $cents = 0;
        foreach ($this->getLines() as $line) {
            $cents += $line->product->getPrice()->cents * $line->quantity;
        }

        return new Money($cents);
    }
}
