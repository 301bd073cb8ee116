<?php

namespace App;

use App\Entity\Post;
use App\Form\PostType;
use Doctrine\ORM\EntityManagerInterface;
use Symfony\Component\Form\FormFactoryInterface;
use Twig\Environment;

final class Blog
{
    public function __construct(
        private EntityManagerInterface $entities,
        private FormFactoryInterface $forms,
        private Environment $twig,
    ) {
    }

    public function publish(array $input): Post
    {
        $post = new Post();
        $this->forms->create(PostType::class, $post)->submit($input);
        $post->tag('new');
        $this->entities->persist($post);
        $this->entities->flush();

        return $post;
    }

    public function show(int $id): string
    {
        $post = $this->entities->find(Post::class, $id);
        $url = '/posts/' . $post->getSlug();

        return $this->twig->render('post.html.twig', ['post' => $post, 'url' => $url]);
    }
}
