{{-- $price->getAmount() is not shown --}}
{{ $product->name }} ({{ $product->label }}) in {{ $price->getCurrency() }}
@json($stock)

