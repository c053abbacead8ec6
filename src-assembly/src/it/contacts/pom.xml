<?xml version="1.0" encoding="UTF-8"?>
<!-- An application on the module path with sign-in, the keychain, a table of records and SQLite. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>contacts</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.sluicefx</groupId>
      <artifactId>sluice-fx</artifactId>
      <version>0.3.0</version>
    </dependency>
    <dependency>
      <groupId>io.github.sluicefx</groupId>
      <artifactId>sluice-keychain</artifactId>
      <version>0.3.0</version>
    </dependency>
    <dependency>
      <groupId>io.github.sluicefx</groupId>
      <artifactId>sluice-sqlite</artifactId>
      <version>0.3.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <!-- The plugins of docs/guides/shipping.md go here. -->
    </plugins>
  </build>
</project>
