<?php
// Writes signatures.json, the facts about PHP's own functions and classes, by reflection.
// Run it on PHP 8.4 with the common extensions loaded: php generate.php > signatures.json

function describe(ReflectionFunctionAbstract $function): string
{
    $parameters = array_map(
        fn (ReflectionParameter $p) => ($p->isPassedByReference() ? $p->getType() . '&' : '')
            . ($p->isVariadic() ? '...' : '')
            . $p->getName(),
        $function->getParameters(),
    );
    $takesReference = array_any($function->getParameters(), fn (ReflectionParameter $p) => $p->isPassedByReference());
    $result = $function->getReturnType() ?? $function->getTentativeReturnType();

    return ($takesReference ? implode(',', $parameters) : '') . ':' . $result;
}

function visibility(ReflectionMethod|ReflectionProperty $member): string
{
    return $member->isPublic() ? 'public' : ($member->isProtected() ? 'protected' : 'private');
}

// These came with PHP 8.5.
$functions = ['array_first' => ':mixed', 'array_last' => ':mixed'];
$takers = [];
foreach (get_defined_functions()['internal'] as $name) {
    $function = new ReflectionFunction($name);
    $functions[$name] = describe($function);
    $takesObject = fn (ReflectionParameter $p) => preg_match('/mixed|object|iterable|callable/', (string) $p->getType());
    $taking = array_find($function->getParameters(), $takesObject);
    if ($taking) {
        $takers[$name] = $taking->getName();
    }
}

$classes = [];
foreach ([...get_declared_classes(), ...get_declared_interfaces()] as $name) {
    $class = new ReflectionClass($name);
    $own = fn (ReflectionMethod|ReflectionProperty $member) => $member->class === $class->name;
    $classes[strtolower($name)] = implode(';', [
        $class->name,
        $class->isInterface() ? 'interface' : ($class->isFinal() ? 'final' : 'class'),
        $class->getParentClass() ? $class->getParentClass()->name : '',
        implode(' ', $class->getInterfaceNames()),
        implode(' ', array_map(
            fn (ReflectionProperty $p) => $p->name . ':' . visibility($p) . ':' . $p->getType(),
            array_filter($class->getProperties(), $own),
        )),
        implode(' ', array_map(
            fn (ReflectionMethod $m) => $m->name . ':' . describe($m),
            array_filter($class->getMethods(), $own),
        )),
    ]);
}

$constants = [];
$extensions = array_flip(['Core', 'standard', 'json', 'pcre', 'date']);
$byExtension = array_intersect_key(get_defined_constants(true), $extensions);
foreach (array_merge(...array_values($byExtension)) as $name => $value) {
    if (is_scalar($value) && preg_match('/^(PHP_(?!CLI)|E_|JSON_|ENT_|DATE_|M_|LOG_|SORT_|PREG_|DIRECTORY_)/', $name)) {
        $constants[$name] = get_debug_type($value);
    }
}

ksort($functions);
ksort($takers);
ksort($classes);
ksort($constants);
echo json_encode(compact('functions', 'takers', 'classes', 'constants'), JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES), "\n";
