<?php

use App\Blog;
use App\Feed\Channel;
use Doctrine\DBAL\DriverManager;
use Doctrine\ORM\EntityManager;
use Doctrine\ORM\ORMSetup;
use Doctrine\ORM\Tools\SchemaTool;
use PHPUnit\Framework\TestCase;
use Symfony\Component\Form\Forms;
use Twig\Environment;
use Twig\Loader\FilesystemLoader;

final class BlogTest extends TestCase
{
    public function testShowsAPublishedPost(): void
    {
        $config = ORMSetup::createAttributeMetadataConfig([__DIR__ . '/../src/Entity'], true);
        $config->enableNativeLazyObjects(true);
        $entities = new EntityManager(DriverManager::getConnection(['driver' => 'pdo_sqlite', 'memory' => true]), $config);
        (new SchemaTool($entities))->createSchema($entities->getMetadataFactory()->getAllMetadata());
        $twig = new Environment(new FilesystemLoader(__DIR__ . '/../templates'));
        $blog = new Blog($entities, Forms::createFormFactory(), $twig);

        $id = $blog->publish(['title' => 'Hooks', 'slug' => 'On-Hooks'])->getId();
        $entities->clear();

        $this->assertSame("<a href=\"/posts/on-hooks\">Hooks</a> new\n", $blog->show($id));
    }

    public function testLinksToAChannel(): void
    {
        $this->assertSame('[News](/news)', (new Channel('News', '/news'))->link());
    }
}
