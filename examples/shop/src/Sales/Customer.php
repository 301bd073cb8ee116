<?php

namespace Shop\Sales;

class Customer
{
    private string $email;
    private string $passwordHash;

    public function __construct(string $email, string $password)
    {
        $this->email = $email;
        $this->passwordHash = password_hash($password, PASSWORD_BCRYPT, ['cost' => 4]);
    }

    public function getEmail(): string
    {
        return $this->email;
    }

    public function getPasswordHash(): string
    {
        return $this->passwordHash;
    }
}
