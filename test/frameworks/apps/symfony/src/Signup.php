<?php

namespace App;

use Symfony\Component\Form\AbstractType;
use Symfony\Component\Form\Extension\Core\Type\CheckboxType;
use Symfony\Component\Form\Extension\Core\Type\IntegerType;
use Symfony\Component\Form\FormBuilderInterface;
use Symfony\Component\OptionsResolver\OptionsResolver;
use Symfony\Component\Validator\Constraints as Assert;

class Address
{
    private string $postCode = '';

    public function getPostCode(): string { return $this->postCode; }
    public function setPostCode(string $postCode): void { $this->postCode = strtoupper($postCode); }
}

#[Assert\Expression('this.getAge() > 17 or this.isSupervised()', message: 'Too young.')]
class Signup
{
    #[Assert\NotBlank]
    private ?string $firstName = null;

    #[Assert\Length(max: 3)]
    private string $initials = 'ABCDE';

    #[Assert\LessThan(propertyPath: 'age_limit')]
    private int $age = 0;

    private int $ageLimit = 10;
    private bool $supervised = false;
    private string $source = 'web';
    private Address $address;

    public function __construct() { $this->address = new Address(); }

    public function getFirstName(): ?string { return $this->firstName; }
    public function setFirstName(?string $firstName): void { $this->firstName = ucfirst((string) $firstName); }
    public function getInitials(): string { return substr($this->initials, 0, 2); }
    public function getAge(): int { return $this->age; }
    public function setAge(int $age): void { $this->age = $age; }
    public function getAgeLimit(): int { return $this->ageLimit; }
    public function isSupervised(): bool { return $this->supervised; }
    public function setSupervised(bool $supervised): void { $this->supervised = $supervised; }
    public function getSource(): string { return $this->source; }
    public function getAddress(): Address { return $this->address; }
    public function isNamed(): bool { return $this->firstName !== ''; }
}

class SignupType extends AbstractType
{
    public function buildForm(FormBuilderInterface $builder, array $options): void
    {
        $builder
            ->add('first_name')
            ->add('age', IntegerType::class)
            ->add('supervised', CheckboxType::class)
            ->add('zip', null, ['property_path' => 'address.post_code']);
    }

    public function configureOptions(OptionsResolver $resolver): void
    {
        $resolver->setDefaults(['data_class' => Signup::class]);
    }
}
