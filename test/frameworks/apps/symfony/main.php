<?php

use App\Invoice;
use App\Ledger;
use App\Payer;
use App\Settings;
use App\Signup;
use App\SignupType;
use Symfony\Component\Config\FileLocator;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Loader\YamlFileLoader;
use Symfony\Component\Form\Extension\Validator\ValidatorExtension;
use Symfony\Component\Form\Forms;
use Symfony\Component\PropertyAccess\PropertyAccess;
use Symfony\Component\PropertyInfo\Extractor\ReflectionExtractor;
use Symfony\Component\Serializer\Encoder\JsonEncoder;
use Symfony\Component\Serializer\Mapping\Factory\ClassMetadataFactory;
use Symfony\Component\Serializer\Mapping\Loader\AttributeLoader;
use Symfony\Component\Serializer\Normalizer\ObjectNormalizer;
use Symfony\Component\Serializer\Serializer;
use Symfony\Component\Validator\Validation;

require __DIR__ . '/vendor/autoload.php';
foreach (glob(__DIR__ . '/src/*.php') as $file) {
    require_once $file;
}

$validator = Validation::createValidatorBuilder()->enableAttributeMapping()->addYamlMapping(__DIR__ . '/config/validation.yaml')->getValidator();
$forms = Forms::createFormFactoryBuilder()->addExtension(new ValidatorExtension($validator))->getFormFactory();
$signup = new Signup();
$form = $forms->create(SignupType::class, $signup);
$form->submit(['first_name' => 'kari', 'age' => '12', 'zip' => 'n-5003']);
echo $signup->getFirstName(), ' ', $signup->getAge(), ' ', $signup->getAddress()->getPostCode(), ' ', $signup->getSource(), ' ', $signup->getInitials(), "\n";
echo $form->getErrors(true);

$normalizer = new ObjectNormalizer(new ClassMetadataFactory(new AttributeLoader()), null, null, new ReflectionExtractor());
$serializer = new Serializer([$normalizer], [new JsonEncoder()]);
$invoice = new Invoice();
$invoice->setAmount(80);
$invoice->setPayer(new Payer());
echo $serializer->serialize($invoice, 'json'), "\n", $serializer->serialize($invoice, 'json', ['groups' => 'list']), "\n";
$json = '{"amount": 4, "reference": "forged", "gross": 1, "payer": {"company": "Vik", "city": "forged"}}';
echo $serializer->serialize($serializer->deserialize($json, Invoice::class, 'json'), 'json'), "\n";

$paths = PropertyAccess::createPropertyAccessor();
var_dump($paths->isWritable(new Payer(), 'city'), $paths->getValue($signup, 'age_limit'));

$container = new ContainerBuilder();
(new YamlFileLoader($container, new FileLocator(__DIR__ . '/config')))->load('services.yaml');
$container->getDefinition('settings')->setPublic(true);
$container->compile();
/** @var Ledger $ledger */
$ledger = $container->get(Ledger::class);
echo "ledger fetched\n";
$ledger->enter();
echo $ledger->getUnit(), ' ', $ledger->getEntries(), ' ', $ledger->getSummary(), ' ', (new Settings())->getPrecision(), "\n";
