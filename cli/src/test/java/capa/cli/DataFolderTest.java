package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataFolderTest {
  @TempDir private Path folder;

  @Test
  void writesAndReopensVersionOne() {
    DataFolder.open(folder).close();
    assertThat(folder.resolve("capa-data.json")).hasContent("{\"version\":1}");
    DataFolder.open(folder).close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"version\":2}", "rubbish"})
  void refusesAnyOtherVersionAndLeavesItAlone(String marker) throws IOException {
    Path file = Files.writeString(folder.resolve("capa-data.json"), marker);
    assertThatThrownBy(() -> DataFolder.open(folder)).hasMessageContaining("version 1");
    assertThat(file).hasContent(marker);
  }
}
