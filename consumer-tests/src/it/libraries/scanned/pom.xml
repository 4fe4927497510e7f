<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>demo</groupId>
    <artifactId>libraries</artifactId>
    <version>1</version>
  </parent>
  <groupId>demo</groupId>
  <artifactId>scanned</artifactId>
  <version>1</version>
</project>
