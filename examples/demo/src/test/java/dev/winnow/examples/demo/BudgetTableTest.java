package dev.winnow.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class BudgetTableTest {
    private record Row(double share, double hits, double equalShare, double equalHits) {}

    @Test
    void theBudgetGivesMemoryToTheCachesThatGainAndBeatsAnEqualSplit() {
        var output = new ByteArrayOutputStream();
        BudgetTable.print(new PrintStream(output, true, UTF_8));
        String table = output.toString(UTF_8);

        assertThat(row(table, "countries").share()).as(table).isLessThan(5);
        assertThat(row(table, "countries").hits()).as(table).isGreaterThan(95);
        assertThat(row(table, "searches").share()).as(table).isLessThan(15);
        assertThat(row(table, "reports").share())
                .as(table)
                .isGreaterThan(row(table, "reports").equalShare() + 10);
        assertThat(row(table, "all").share()).as(table).isBetween(90.0, 105.0);
        assertThat(row(table, "all").hits())
                .as(table)
                .isGreaterThan(row(table, "all").equalHits() + 3);
    }

    private static Row row(String table, String title) {
        String line =
                table.lines().filter(text -> text.startsWith(title)).findFirst().orElseThrow();
        double[] cells = Pattern.compile("([0-9.]+)%")
                .matcher(line)
                .results()
                .mapToDouble(cell -> Double.parseDouble(cell.group(1)))
                .toArray();
        return new Row(cells[0], cells[1], cells[2], cells[3]);
    }
}
