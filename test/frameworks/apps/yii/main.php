<?php

use app\Banner;
use app\Customer;
use app\Feedback;
use app\Receipt;
use app\Till;
use yii\helpers\Json;

define('YII_ENABLE_ERROR_HANDLER', false);
require __DIR__ . '/vendor/autoload.php';
require __DIR__ . '/vendor/yiisoft/yii2/Yii.php';
foreach (glob(__DIR__ . '/src/*.php') as $file) {
    require_once $file;
}

$application = new yii\console\Application([
    'id' => 'shop',
    'basePath' => __DIR__,
    'components' => [
        'db' => ['class' => yii\db\Connection::class, 'dsn' => 'sqlite::memory:'],
        'banner' => ['class' => Banner::class, 'text' => ' Sale ', 'tags' => 'new'],
    ],
]);

/** @var Banner $banner */
$banner = $application->get('banner');
echo $banner->text, ' ', $banner->getText(), ' ', $banner->Text, ' ', $banner->width, ' ', implode($banner->tags), "\n";
$banner->text = ' Closed ';
echo $banner->getText(), "\n";
var_dump(isset($banner->text), $banner->canGetProperty('width', false), $banner->canSetProperty('text', false), $banner->canSetProperty('width'));

$feedback = new Feedback();
$feedback->load(['message' => 'fine', 'score' => 4], '');
echo json_encode($feedback->toArray()), ' ', $feedback->getScore(), "\n";

$application->db->createCommand('CREATE TABLE customer (id INTEGER PRIMARY KEY, city TEXT)')->execute();
$application->db->createCommand('CREATE TABLE purchase (id INTEGER PRIMARY KEY, customer_id INTEGER)')->execute();
$customer = new Customer();
$customer->setAttribute('city', 'Tromso');
$customer->save();
$application->db->createCommand('INSERT INTO purchase VALUES (1, 1)')->execute();
$found = Customer::findOne(1);
echo $found['city'], ' ', $customer->getCity(), ' ', $customer->getVisits(), ' ', count($customer->purchases), "\n";

$receipt = new Receipt('R-9');
echo Json::encode($receipt), $receipt->getNumber(), ' ', (new Till())->getFloat(), "\n";
