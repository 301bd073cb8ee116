<?php

namespace Hubs;

use Doctrine\ORM\Mapping as ORM;
use Illuminate\Database\Eloquent\Model;
use Symfony\Component\EventDispatcher\EventSubscriberInterface;
use Symfony\Component\Messenger\Attribute\AsMessageHandler;
use Symfony\Component\Messenger\HandleTrait;
use Symfony\Component\Messenger\MessageBusInterface;

final class Audit implements EventSubscriberInterface
{
    public static function getSubscribedEvents(): array { return ['heard' => 'note']; }
    public function note(object $event): void { echo json_encode($event), "\n"; }
}

final class Webhook
{
    public function handle($event) { echo json_encode($event), "\n"; }
}

final class Printer
{
    public function __construct($subject) { echo json_encode($subject), "\n"; }
}

final class Question {}

#[AsMessageHandler]
final class Oracle
{
    public function __invoke(Question $question): object { return new Answer(); }
}

final class Asker
{
    use HandleTrait;

    public function __construct(MessageBusInterface $bus) { $this->messageBus = $bus; }
    public function ask(): string { return json_encode($this->handle(new Question())); }
}

final class Holder
{
    public function getInner() { return new Read(); }
}

final class Shop extends Model
{
    protected $casts = ['bank' => 'array'];
}

#[ORM\Entity]
class Row
{
    #[ORM\Id, ORM\Column]
    public int $id = 1;
    #[ORM\Column(type: 'json')]
    public array $data = [];
    #[ORM\Column]
    private string $note = 'n';

    public function getNote(): string { return $this->note; }
}

final class Leaflet
{
    public function __construct(private int $pageCount, private int $weight) {}
    public function getPageCount(): int { return $this->pageCount; }
    public function getWeight(): int { return $this->weight; }
}

final class Lamp
{
    private bool $lit = false;

    public function isLit(): bool { return $this->lit; }
    public function setLit(bool $lit): void { $this->lit = $lit; }
}

final class Letter
{
    private int $postage = 2;

    public function getPostage(): int { return $this->postage; }
}
