<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dakotaraptor</groupId>
    <artifactId>dakotaraptor</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>os</artifactId>
  <description>The kernel.</description>

  <dependencies>
    <dependency>
      <groupId>dakotaraptor</groupId>
      <artifactId>vm</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dakotaraptor</groupId>
      <artifactId>fs-image</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.collections</groupId>
      <artifactId>eclipse-collections</artifactId>
      <version>13.0.0</version>
    </dependency>
  </dependencies>

  <!-- The tools' tests boot a kernel with this module's rig. Maven wants the jar even when it skips the tests. -->
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
