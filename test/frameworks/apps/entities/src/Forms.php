<?php

namespace App;

use Symfony\Component\Form\AbstractType;
use Symfony\Component\Form\Extension\Core\Type\CollectionType;
use Symfony\Component\Form\Extension\Core\Type\IntegerType;
use Symfony\Component\Form\FormBuilderInterface;
use Symfony\Component\OptionsResolver\OptionsResolver;
use Symfony\Component\Validator\Constraints as Assert;

#[Assert\Expression('this.getSeats() < 9', message: 'Too many seats')]
final class Booking
{
    #[Assert\NotBlank]
    private ?string $guest = null;
    private ?string $room = null;
    private ?int $seats = 1;
    private array $wishes = [];
    private ?string $note = null;
    private string $stage = 'asked';

    public function getGuest(): ?string { return $this->guest; }
    public function setGuest(?string $guest): void { $this->guest = $guest; }
    public function getRoom(): ?string { return $this->room; }
    public function setRoom(string $room): void { $this->room = $room; }
    public function getSeats(): ?int { return $this->seats; }
    public function setSeats(?int $seats): void { $this->seats = $seats; }
    public function getWishes(): array { return $this->wishes; }
    public function addWish(string $wish): void { $this->wishes[] = strtoupper($wish); }
    public function removeWish(string $wish): void { $this->wishes = array_diff($this->wishes, [$wish]); }
    #[Assert\Length(max: 3)]
    public function getNote(): ?string { return $this->note; }
    public function setNote(?string $note): void { $this->note = $note; }
    public function getStage(): string { return $this->stage; }
    public function setStage(string $stage): void { $this->stage = $stage; }
}

final class BookingType extends AbstractType
{
    public function buildForm(FormBuilderInterface $builder, array $options): void
    {
        $builder->add('guest')->add('room')->add('seats', IntegerType::class)->add('note');
        $builder->add('wishes', CollectionType::class, ['allow_add' => true, 'by_reference' => false]);
    }

    public function configureOptions(OptionsResolver $resolver): void
    {
        $resolver->setDefaults(['data_class' => Booking::class]);
    }
}

#[Assert\EnableAutoMapping]
final class Seat
{
    private ?string $row = null;
    private ?string $side = null;

    public function getSide(): ?string { return $this->side; }
    public function setSide(string $side): void { $this->side = $side; }
    public function getRow(): ?string { return $this->row; }
    public function setRow(string $row): void { $this->row = $row; }
}
