<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.sluicefx</groupId>
    <artifactId>sluice-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>sluice-keychain</artifactId>
  <name>Sluice Keychain</name>
  <description>Keeps Sluice's tokens in Windows Credential Manager, the macOS keychain or the Secret Service.</description>

  <dependencies>
    <dependency>
      <groupId>io.github.sluicefx</groupId>
      <artifactId>sluice-okhttp</artifactId>
    </dependency>
    <dependency>
      <groupId>com.microsoft</groupId>
      <artifactId>credential-secure-storage</artifactId>
      <version>1.0.3</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna-platform</artifactId>
      <version>5.17.0</version>
    </dependency>
  </dependencies>
</project>
