<?xml version="1.0"?>
<ruleset name="Galley">
  <description>Variables that are read but never set, or set but never read.</description>
  <rule ref="rulesets/cleancode.xml/UndefinedVariable"/>
  <rule ref="rulesets/unusedcode.xml/UnusedLocalVariable"/>
  <rule ref="rulesets/unusedcode.xml/UnusedPrivateField"/>
</ruleset>
