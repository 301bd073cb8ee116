<?xml version="1.0" encoding="UTF-8"?>
<doctrine-mapping xmlns="http://doctrine-project.org/schemas/orm/doctrine-mapping">
    <entity name="Desk\Loan">
        <id name="number" type="integer"><generator/></id>
        <field name="fee" type="string"/>
        <field name="reader"/>
    </entity>
</doctrine-mapping>
