<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<module name="Checker">
  <module name="FileLength">
    <property name="max" value="500"/>
  </module>
  <module name="SuppressionSingleFilter">
    <!-- The API has full Javadoc. Elsewhere a comment stands only where it tells more than the name does. -->
    <property name="files" value="[\\/]src[\\/](test|it)[\\/]|[\\/]autoinject[\\/](internal|processor|benchmarks)[\\/]"/>
    <property name="checks" value="MissingJavadoc.*|JavadocVariable"/>
  </module>
  <module name="SuppressionSingleFilter">
    <!-- The README's example is one file. -->
    <property name="files" value="[\\/]it[\\/]readme[\\/]"/>
    <property name="checks" value="OneTopLevelClass"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="ModifierOrder"/>
    <module name="OneTopLevelClass"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="StringLiteralEquality"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="MemberName"/>
    <module name="ParameterName"/>
    <module name="MethodLength">
      <property name="max" value="80"/>
    </module>
    <module name="MissingJavadocType"/>
    <module name="MissingJavadocMethod"/>
    <module name="JavadocVariable">
      <property name="accessModifiers" value="public"/>
      <property name="tokens" value="VARIABLE_DEF"/>
    </module>
  </module>
</module>
