<h1>Orders</h1>
<?php
global $db, $$name;
/** @var Order $order */
foreach ($orders as $key => &$order) {
    if (!$order) continue; elseif ($key) break 1; else if ($db) ; else { unset($a[0], $b->c,); }
}
for ($i = 0, $j = 1; $i < 3; $i++, $j--) echo $i, $j;
do { $i--; } while ($i > 0); # counts down
start:
try { goto start; } catch (A | \B\C $error) { throw $error; } catch (D) {} finally { return; }
switch ($kind) {
    case 1:
    case 2; work(); break;
    default: /* nothing */
}
declare(ticks=1) { tick(); }
?>
<?php foreach ($rows as [$id, $name]): ?>
    <?php if ($id): ?><b><?= $name, '!' ?></b>
    <?php elseif ($name): while (next($rows)): endwhile; ?>
    <?php else: switch ($id): ?>
<?php case 0: for (;;): endfor; endswitch; endif // done ?>
<?php endforeach ?>
<?php __halt_compiler(); raw ' bytes
