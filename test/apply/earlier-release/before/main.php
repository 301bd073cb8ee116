<?php

$note = new Note();
echo $note->getText();
