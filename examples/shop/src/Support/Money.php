<?php

namespace Shop\Support;

use LogicException;

/**
 * @property-read int $cents
 * @property-read string $currency An ISO 4217 code.
 */
final class Money
{
    private int $cents;
    private string $currency;

    public function __construct(int $cents, string $currency = 'EUR')
    {
        $this->cents = $cents;
        $this->currency = $currency;
    }

    public function __get($name)
    {
        return $this->$name;
    }

    public function __set($name, $value)
    {
        throw new LogicException('Money is immutable');
    }

    public function format(): string
    {
        return sprintf('%.2f %s', $this->cents / 100, $this->currency);
    }
}
