<?php

use App\Issue;
use App\Place;
use App\Story;
use Twig\Environment;
use Twig\Loader\FilesystemLoader;

require __DIR__ . '/vendor/autoload.php';
foreach (glob(__DIR__ . '/src/*.php') as $file) {
    require_once $file;
}

function map(Environment $twig, Place $place): string
{
    return $twig->render('map.html.twig', ['places' => [$place]]) . $place->getTown() . "\n";
}

function cover(Issue $issue): string
{
    $smarty = class_exists(Smarty\Smarty::class) ? new Smarty\Smarty() : new Smarty();
    $smarty->setCompileDir(__DIR__ . '/var');
    $smarty->assign('issue', $issue);
    return $smarty->fetch(__DIR__ . '/templates/issue.tpl') . $issue->getSeason() . "\n";
}

function article(Environment $twig, Story $story): string
{
    return $twig->render('story.html.twig', ['story' => $story]) . $story->getRating() . "\n";
}

$twig = new Environment(new FilesystemLoader(__DIR__ . '/templates'), ['strict_variables' => true]);
echo article($twig, new Story()), map($twig, new Place()), cover(new Issue());
