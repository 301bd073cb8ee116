<?php

final class Note
{
    public private(set) string $text = 'hello';
}
