<?php

use Desk\Loan;
use Doctrine\Common\Collections\Criteria;
use Doctrine\DBAL\DriverManager;
use Doctrine\ORM\Configuration;
use Doctrine\ORM\EntityManager;
use Doctrine\ORM\Mapping\Driver\AttributeDriver;
use Doctrine\ORM\Mapping\Driver\XmlDriver;
use Doctrine\ORM\Tools\SchemaTool;
use Doctrine\Persistence\Mapping\Driver\MappingDriverChain;
use Library\Author;
use Library\Book;

require __DIR__ . '/vendor/autoload.php';
foreach (glob(__DIR__ . '/src/*.php') as $file) {
    require_once $file;
}

$drivers = new MappingDriverChain();
$drivers->addDriver(new AttributeDriver([]), 'Library');
$drivers->addDriver(new XmlDriver(__DIR__ . '/mapping'), 'Desk');
$config = new Configuration();
$config->setMetadataDriverImpl($drivers);
require __DIR__ . '/proxies.php';
$manager = new EntityManager(DriverManager::getConnection(['driver' => 'pdo_sqlite', 'memory' => true]), $config);
(new SchemaTool($manager))->createSchema([
    $manager->getClassMetadata(Author::class), $manager->getClassMetadata(Book::class), $manager->getClassMetadata(Loan::class),
]);

$author = new Author();
$author->setName('Undset');
$author->setCountry('Norway');
$shelved = new Book('Jenny', $author);
$shelved->setPageCount(330);
$shelved->getShelf()->setRoom('attic');
$loan = new Loan();
$loan->setReader('Ida');
foreach ([$author, $shelved, new Book('Vaaren', $author), $loan] as $entity) {
    $manager->persist($entity);
}
$manager->flush();
$manager->getConnection()->executeStatement("UPDATE Loan SET fee = '1.50'");
$manager->clear();

/** @var Book $book */
$book = $manager->find(Book::class, 1);
$lazy = $book->getAuthor();
echo $book->getTitle(), ' in ', $book->getShelf()->getRoom(), ' by #', $lazy->getId(), "\n";
var_dump($manager->getUnitOfWork()->isUninitializedObject($lazy));
echo $lazy->getRevision(), ' ', $lazy->getName(), ' ', $lazy->getSignature(), "\n";
foreach ($lazy->getBooks() as $each) {
    echo $each->getTitle(), ': ', $each->getPageCount(), "\n";
}
echo count($lazy->getBooks()->matching(new Criteria(Criteria::expr()->gt('page_count', 100)))), " long\n";
$manager->clear();

/** @var Author $reference */
$reference = $manager->getReference(Author::class, 1);
$reference->setCountry('Denmark');
$reference->revise();
/** @var Book $second */
$second = $manager->find(Book::class, 2);
$manager->remove($second);
/** @var Loan $stored */
$stored = $manager->find(Loan::class, 1);
var_dump($stored->getFee(), $stored->getReader(), $stored->getNumber());
$manager->remove($stored);
$manager->flush();
var_dump($second->getId(), $stored->getNumber());
echo json_encode($manager->getConnection()->fetchAllAssociative('SELECT name, country, revision FROM Author')), "\n";
