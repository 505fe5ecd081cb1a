<doctrine-mapping>
  <mapped-superclass name="NavBundle\Entity\Menu">
    <id name="id"><generator/></id>
    <field name="label"/>
    <many-to-one field="parent" inversed-by="children"/>
    <one-to-many field="children" mapped-by="parent"><cascade><cascade-persist/></cascade></one-to-many>
    <many-to-many field="groups" inversed-by="menus"><cascade><cascade-persist/></cascade></many-to-many>
  </mapped-superclass>
  <mapped-superclass name="NavBundle\Entity\Group">
    <id name="id"><generator/></id>
    <field name="name"/>
    <many-to-many field="menus" mapped-by="groups"/>
  </mapped-superclass>
</doctrine-mapping>
