<?php

namespace App;

use Twig\Sandbox\SecurityError;
use Twig\Sandbox\SecurityPolicyInterface;

final class Client
{
    private string $fullName = 'Kari Vik';
    private string $pinCode = '1234';

    public function getFullName(): string { return $this->fullName; }
    public function getPinCode(): string { return $this->pinCode; }
}

final class Policy implements SecurityPolicyInterface
{
    public function checkSecurity($tags, $filters, $functions): void {}

    public function checkMethodAllowed($obj, $method): void
    {
        if ($obj instanceof Client && str_contains(strtolower($method), 'pin')) {
            throw new SecurityError('Not for letters');
        }
    }

    public function checkPropertyAllowed($obj, $property): void {}
}
