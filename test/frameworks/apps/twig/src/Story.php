<?php

namespace App;

class Story
{
    private string $headline = 'Thaw';
    private int $year = 1999;
    private ?string $subtitle = null;
    private bool $draft = true;
    private int $rating = 4;
    private string $firstLine = 'It rained.';
    private string $editor;
    private array $notes = [];

    public function getHeadline(): string { return $this->headline; }
    public function getYear(): int { return $this->year; }
    public function getSubtitle(): ?string { return $this->subtitle; }
    public function isDraft(): bool { return $this->draft; }
    public function getRating(): int { return $this->rating; }
    public function rating(): string { return str_repeat('*', $this->rating); }
    public function getFirstLine(): string { return $this->firstLine; }
    public function getEditor(): string { return $this->editor; }
    public function getFootnote(): ?string { return $this->notes[0] ?? null; }
}

class Place
{
    private string $town = 'Bodo';

    public function getTown(): string { return $this->town; }
}

class Issue
{
    private int $number = 7;
    private string $season = 'spring';

    public function getNumber(): int { return $this->number; }
    public function getSeason(): string { return $this->season; }
}
