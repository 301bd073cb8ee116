<?php

namespace Shop\Sales;

use Shop\Catalogue\Product;

/** @immutable */
final class Line
{
    public function __construct(public Product $product, public int $quantity)
    {
    }
}
