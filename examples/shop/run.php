<?php

use Shop\Catalogue\Parcel;
use Shop\Catalogue\Product;
use Shop\Sales\Cart;
use Shop\Sales\Customer;
use Shop\Support\Money;

spl_autoload_register(function (string $class): void {
    require __DIR__ . '/src/' . strtr(substr($class, strlen('Shop\\')), '\\', '/') . '.php';
});

$tea = new Product('TEA-1', '  Green tea ', new Money(450));
$tea->setStock(10);
$pot = new Product('POT-1', 'Teapot', new Money(2400));
$pot->setStock(1);
$pot->setPrice(new Money(1990));

$cart = new Cart(new Customer('ada@example.com', 'correct horse'));
$cart->add($tea, 3);
$cart->add($pot, 1);
try {
    $cart->add($pot, 1);
} catch (InvalidArgumentException $e) {
    echo $e->getMessage(), "\n";
}
$cart->setLines(array_reverse($cart->getLines(), true));

$customer = $cart->getCustomer();
echo $customer->getEmail(), password_verify('correct horse', $customer->getPasswordHash()) ? ' signed in' : '', "\n";
foreach ($cart->getLines() as $line) {
    $product = $line->product;
    echo "{$line->quantity} x {$product->getName()} ({$product->getSku()})", $product->isAvailable() ? '' : ', now sold out', "\n";
}
echo 'Total: ', $cart->total()->format(), "\n";

$parcel = new Parcel();
$parcel->grams += 1150;
try {
    $parcel->grams = 0;
} catch (InvalidArgumentException $e) {
    echo $e->getMessage(), "\n";
}
echo "Ships as {$parcel->kilograms} kg, paid in {$cart->total()->currency}\n";
