<?php

namespace App\Feed;

final class Importer
{
    /** @param callable $parse Gives the root element of an XML document. */
    public function format(callable $parse, string $xml): string
    {
        return $parse($xml)->getName();
    }
}
