<?php

$note = new Note();
echo $note->text;
