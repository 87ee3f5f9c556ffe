<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>capa</groupId>
    <artifactId>capa-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>capa-core</artifactId>
  <description>The science, as a plain Java library</description>

  <dependencies>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>${ejml.version}</version>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
      <version>4.1</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>library</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.4.0</version>
            <executions>
              <execution>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.12.0</version>
            <configuration>
              <javadocExecutable>${java.home}/bin/javadoc</javadocExecutable>
              <doclint>reference,syntax</doclint>
              <quiet>true</quiet>
              <detectJavaApiLink>false</detectJavaApiLink>
              <additionalOptions>--add-modules=jdk.incubator.vector</additionalOptions>
              <!-- The public API: Capa, and what it takes and returns. Java 17's javadoc fails on a public type
                   nested in a record that is left out of one of these packages. -->
              <sourceFileIncludes>
                <include>capa/Capa.java</include>
                <include>capa/Outcome.java</include>
                <include>capa/Sampled.java</include>
                <include>capa/bound/Bound.java</include>
                <include>capa/bound/Spread.java</include>
                <include>capa/design/Design.java</include>
                <include>capa/design/PhaseOnly.java</include>
                <include>capa/design/Service.java</include>
                <include>capa/estimation/Echo.java</include>
                <include>capa/estimation/Estimate.java</include>
                <include>capa/estimation/Estimation.java</include>
                <include>capa/estimation/Recording.java</include>
                <include>capa/estimation/RecordingOptions.java</include>
                <include>capa/estimation/Spectrum.java</include>
                <include>capa/imaging/Image.java</include>
                <include>capa/integration/Factors.java</include>
                <include>capa/integration/BMatrices.java</include>
                <include>capa/integration/Integrals.java</include>
                <include>capa/manifold/StopReason.java</include>
                <include>capa/matrix/ComplexMatrix.java</include>
                <include>capa/parallel/Progress.java</include>
                <include>capa/quadrature/Plan.java</include>
                <include>capa/scenario/*.java</include>
                <include>capa/scene/*.java</include>
              </sourceFileIncludes>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
