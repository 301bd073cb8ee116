<?php

namespace Shop\Catalogue;

use InvalidArgumentException;
use OutOfBoundsException;

/**
 * What a product weighs once it is packed.
 *
 * @property int $grams The weight with all packaging.
 * @property-read float $kilograms
 */
class Parcel
{
    private int $grams = 100;

    public function __get($name)
    {
        switch ($name) {
            case 'grams':
                return $this->grams;
            case 'kilograms':
                return $this->grams / 1000;
            default:
                throw new OutOfBoundsException("A parcel has no $name");
        }
    }

    public function __set($name, $value)
    {
        if ($name !== 'grams') {
            throw new OutOfBoundsException("Cannot set $name");
        }
        if ($value < 1) {
            throw new InvalidArgumentException("$name must be positive");
        }
        $this->$name = $value;
    }
}
