<?php

namespace App;

use Symfony\Component\Serializer\Attribute\Groups;
use Symfony\Component\Serializer\Attribute\Ignore;
use Symfony\Component\Serializer\Attribute\SerializedName;

final class Track
{
    private string $title = 'Thaw';
    private int $plays = 0;
    private bool $live = false;

    #[Groups('list')]
    #[SerializedName('name')]
    public function getTitle(): string { return $this->title; }
    public function setTitle(string $title): void { $this->title = $title; }
    public function getPlays(): int { return $this->plays; }
    public function setPlays(int $plays): void { $this->plays = $plays; }
    #[Groups('list')]
    public function isLive(): bool { return $this->live; }
    public function setLive(bool $live): void { $this->live = $live; }
}

final class Album
{
    private string $label = 'Nord';
    private int $year = 1999;
    private string $contract = 'b7';

    public function getYear(): int { return $this->year; }
    public function getLabel(): string { return $this->label; }
    #[Ignore]
    public function getContract(): string { return $this->contract; }
}
