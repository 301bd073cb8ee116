<?php

if (method_exists($config, 'enableNativeLazyObjects')) {
    $config->enableNativeLazyObjects(true);
} else {
    $config->setProxyDir(__DIR__ . '/var');
    $config->setProxyNamespace('Proxies');
    $config->setAutoGenerateProxyClasses(true);
}
