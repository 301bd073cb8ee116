<?php

use App\Badge;
use App\Price;
use App\Product;
use App\Reprice;
use App\Stock;
use Illuminate\Container\Container;
use Illuminate\Database\Capsule\Manager;
use Illuminate\Events\Dispatcher;
use Illuminate\Filesystem\Filesystem;
use Illuminate\View\Compilers\BladeCompiler;
use Illuminate\View\Engines\CompilerEngine;
use Illuminate\View\Engines\EngineResolver;
use Illuminate\View\Factory;
use Illuminate\View\FileViewFinder;

require __DIR__ . '/vendor/autoload.php';
foreach (glob(__DIR__ . '/src/*.php') as $file) {
    require_once $file;
}

function view_factory(): Factory
{
    $files = new Filesystem();
    $engines = new EngineResolver();
    $engines->register('blade', fn () => new CompilerEngine(new BladeCompiler($files, __DIR__ . '/var'), $files));
    return new Factory($engines, new FileViewFinder($files, [__DIR__ . '/views']), new Dispatcher(new Container()));
}

function page(Product $product, Price $price): string
{
    return view_factory()->make('product', ['product' => $product, 'price' => $price, 'stock' => new Stock()])->render();
}

$database = new Manager();
$database->addConnection(['driver' => 'sqlite', 'database' => ':memory:']);
$database->setAsGlobal();
$database->bootEloquent();
Manager::schema()->create('products', function ($table) {
    $table->id();
    $table->string('name');
    $table->string('label');
    $table->integer('cents');
});

$product = new Product(['name' => ' lamp ', 'label' => 'sale']);
$product->cents = 250;
$product->save();
$product->show();
$product->setNote('fragile');
echo $product->name, ' ', $product->getLabel(), ' ', $product->getCents(), ' ', $product->getDoubleViews(), ' ', $product->toJson(), "\n";

/** @var Product $copy */
$copy = unserialize(serialize($product));
echo $copy->getNote(), ' ', $copy->getViews(), "\n";

$job = new Reprice($product);
$job->setReason('of rain');
/** @var Reprice $waiting */
$waiting = unserialize(serialize($job));
echo $waiting->getProduct()->name, ' ', $waiting->getReason(), ' ', $waiting->getShout(), "\n";

$badge = new Badge();
echo $badge->getColour(), ' ', implode(',', array_keys($badge->data())), "\n";
echo page($product, new Price(250, 'EUR')), (new Stock())->getReserved(), "\n";

$tally = new App\Tally();
$tally->setTotal(7);
echo $tally->getTotal(), "\n";
