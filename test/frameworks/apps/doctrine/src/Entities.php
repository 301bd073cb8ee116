<?php

namespace Library;

use Doctrine\Common\Collections\ArrayCollection;
use Doctrine\Common\Collections\Collection;
use Doctrine\ORM\Mapping as ORM;

#[ORM\MappedSuperclass]
abstract class Record
{
    #[ORM\Id, ORM\Column, ORM\GeneratedValue]
    private ?int $id = null;

    #[ORM\Column]
    private int $revision = 1;

    public function getId(): ?int { return $this->id; }
    public function getRevision(): int { return $this->revision; }
    public function revise(): void { $this->revision++; }
}

#[ORM\Embeddable]
class Shelf
{
    #[ORM\Column(nullable: true)]
    private string $room;

    public function getRoom(): string { return $this->room; }
    public function setRoom(string $room): void { $this->room = strtoupper($room); }
}

#[ORM\Entity]
class Author extends Record
{
    #[ORM\Column]
    private string $name = '';

    #[ORM\Column]
    private string $country = '';

    /** @var Collection<int, Book> */
    #[ORM\OneToMany(targetEntity: Book::class, mappedBy: 'author')]
    private Collection $books;

    public function __construct() { $this->books = new ArrayCollection(); }

    public function getName(): string { return $this->name; }
    public function setName(string $name): void { $this->name = "$name!"; }
    public function getCountry(): string { return $this->country; }
    public function setCountry(string $country): void { $this->country = $country; }
    public function getSignature(): string { return $this->name . ', ' . $this->country; }

    /** @return Collection<int, Book> */
    public function getBooks(): Collection { return $this->books; }
}

#[ORM\Entity]
class Book extends Record
{
    #[ORM\Column(type: 'integer')]
    private $page_count = 0;

    #[ORM\Embedded(Shelf::class)]
    private Shelf $shelf;

    public function __construct(
        #[ORM\Column]
        private string $title,
        #[ORM\ManyToOne(inversedBy: 'books')]
        private Author $author,
    ) {
        $this->shelf = new Shelf();
    }

    public function getTitle(): string { return $this->title; }
    public function getAuthor(): Author { return $this->author; }
    public function getShelf(): Shelf { return $this->shelf; }
    public function getPageCount() { return $this->page_count; }
    public function setPageCount($count): void { $this->page_count = $count; }
}
