<?php

final class Note
{
    private string $text = 'hello';

    public function getText(): string
    {
        return $this->text;
    }
}
