<?xml version="1.0"?>
<ruleset name="Galley">
  <file>apps/bridge</file>
  <file>bench</file>
  <file>demo</file>
  <file>scripts/php</file>
  <file>test</file>
  <arg name="extensions" value="php"/>
  <rule ref="PSR12"/>
  <rule ref="Generic.PHP.RequireStrictTypes"/>
  <rule ref="Generic.PHP.Syntax"/>
  <rule ref="Generic.Files.LineLength">
    <properties>
      <property name="lineLimit" value="135"/>
    </properties>
  </rule>
  <rule ref="PSR1.Files.SideEffects">
    <exclude-pattern>demo/*</exclude-pattern>
    <exclude-pattern>test/*</exclude-pattern>
  </rule>
  <rule ref="./scripts/php/Galley/Sniffs/Statements/PlainIfSniff.php"/>
</ruleset>
