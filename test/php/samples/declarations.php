<?php
declare(strict_types=1);

namespace Shop\Model;

use Shop\{Money, Tax\Rate as TaxRate, function round_up, const LIMIT,};
use function strlen, count as size;

const VERSION = '1.0', BUILD = 0x1F;

/** A line of an order. */
#[Entity(table: 'lines', flags: [1, 2]), Audited]
final class Line extends namespace\Row implements \Countable, Priced
{
    use Stamps, Notes {
        Stamps::touch insteadof Notes;
        Notes::touch as protected note;
        list as items;
        clear as private;
    }

    final public const int|string KIND = 'line', DEFAULT = 1;
    var $legacy = array(1, 'k' => -2.5e3,);
    protected static ?self $last = null, $first;
    public private(set) (Money&Priced)|null $price = null;
    public string $name = Line::KIND {
        #[Pure] get => ucfirst($this->name);
        final set(string|Label $value) {
            $this->name = (string) $value; // stored as text
        }
    }

    public function __construct(
        #[Id] private readonly int $id = 0,
        protected(set) array $tags = [] { set => array_values($value); },
        Money&Priced &...$rest,
    ) {
        parent::__construct(...$rest, id: $id);
    }

    public static function &list(?callable $filter): static
    {
        static $calls = 0, $cache;
        return new static();
    }
}

interface Priced extends \Stringable
{
    public ?Money $price { get; set; }
    function total(): int|float;
}

trait Stamps
{
    abstract protected function touch(): void;
}

enum Size: string implements Priced
{
    /** The least. */
    case Small = 's';
    #[Rare] case Default = 'd';
}

function make(int $count = PHP_INT_MAX): object
{
    return new #[Temporary] readonly class($count) extends Row implements Priced {
        public function __construct(public int $count) {}
    };
}
