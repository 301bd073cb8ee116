<?php

namespace App\Feed;

final class Channel
{
    public function __construct(private string $name, private string $url)
    {
    }

    public function getName(): string
    {
        return $this->name;
    }

    public function getUrl(): string
    {
        return $this->url;
    }

    public function link(): string
    {
        return "[{$this->getName()}]({$this->getUrl()})";
    }
}
