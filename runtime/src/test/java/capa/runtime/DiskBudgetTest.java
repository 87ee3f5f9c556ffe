package capa.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DiskBudgetTest {
  @Property(seed = "1", tries = 200)
  void theTopicsFitTogetherAndEachHoldsItsLargestRecord(
      @ForAll @IntRange(min = 1, max = 200) int partitions,
      @ForAll @IntRange(min = 700, max = 99_000) int mebibytesEach) {
    long limit = (long) partitions * mebibytesEach << 20;
    DiskBudget budget = new DiskBudget(limit, partitions);
    long total = 0;
    for (Topic topic : Topic.values()) {
      long segment = Long.parseLong(budget.sizes(topic).get("segment.bytes"));
      long kept =
          Long.parseLong(budget.sizes(topic).getOrDefault("retention.bytes", "" + 2 * segment));
      assertThat(Math.min(segment, kept)).isGreaterThanOrEqualTo(topic.maxBytes());
      total += partitions * (segment + kept);
    }
    assertThat(total).isBetween(limit / 2, limit * 95 / 100);
  }

  @Test
  void readsSizesAndSaysWhatIsWrong() {
    assertThat(DiskBudget.of("1.5 GiB", 1).bytes()).isEqualTo(3L << 29);
    assertThat(DiskBudget.of(null, 6).bytes()).isEqualTo(20L << 30);
    assertThatThrownBy(() -> DiskBudget.of("20", 6)).hasMessageContaining("such as 500M");
    assertThatThrownBy(() -> DiskBudget.of("1G", 6)).hasMessageContaining("at least");
  }
}
