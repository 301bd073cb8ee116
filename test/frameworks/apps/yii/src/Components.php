<?php

namespace app;

use yii\base\Component;
use yii\base\Model;
use yii\db\ActiveRecord;

class Banner extends Component
{
    private $_text = '';
    private $_width = 10;
    private array $_tags = [];

    public function getText() { return $this->_text; }
    public function setText($text) { $this->_text = trim($text); }
    public function getWidth() { return $this->_width; }
    public function getTags(): array { return $this->_tags; }

    public function setTags($tags)
    {
        $this->_tags = (array) $tags;
        return count($this->_tags);
    }
}

class Feedback extends Model
{
    public $message = '';
    private int $_score = 0;

    public function rules() { return [[['message', 'score'], 'safe']]; }
    public function getScore(): int { return $this->_score; }
    public function setScore(int $score): void { $this->_score = $score; }
}

class Customer extends ActiveRecord
{
    private string $city = 'unknown';
    private int $visits = 2;

    public static function tableName() { return 'customer'; }
    public function getCity(): string { return $this->city; }
    public function getVisits(): int { return $this->visits; }
    public function getPurchases() { return $this->hasMany(Purchase::class, ['customer_id' => 'id']); }
}

class Purchase extends ActiveRecord
{
    public static function tableName() { return 'purchase'; }
}

class Receipt
{
    public function __construct(private string $number) {}

    public function getNumber(): string { return $this->number; }
}

class Till
{
    private int $float = 50;

    public function getFloat(): int { return $this->float; }
}
