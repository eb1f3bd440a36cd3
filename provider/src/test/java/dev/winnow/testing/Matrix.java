package dev.winnow.testing;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.toCollection;

import dev.winnow.EvictionPolicy;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

/**
 * Expands a {@link MatrixTest} into its combinations: all of them in the deep profile, and otherwise a subset for
 * pairwise testing, in which any two values of different axes meet at least once.
 */
final class Matrix implements TestTemplateInvocationContextProvider {
    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
        return context.getRequiredTestMethod().isAnnotationPresent(MatrixTest.class);
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
        MatrixTest axes = context.getRequiredTestMethod().getAnnotation(MatrixTest.class);
        List<Scenario.Cell> cells = new ArrayList<>();
        for (EvictionPolicy policy : EvictionPolicy.values()) {
            for (boolean byValue : axes.byValue()) {
                for (Expiry expiry : axes.expiry()) {
                    for (Backing backing : axes.backing()) {
                        cells.add(new Scenario.Cell(policy, byValue, expiry, backing));
                    }
                }
            }
        }
        return (Boolean.getBoolean("deep") ? cells : pairwise(cells)).stream().map(Run::new);
    }

    /** Greedy set cover: takes the first cell with the most pairs that are still uncovered, until there are none. */
    private static List<Scenario.Cell> pairwise(List<Scenario.Cell> cells) {
        Set<List<?>> uncovered = cells.stream().flatMap(Matrix::pairsOf).collect(toCollection(HashSet::new));
        List<Scenario.Cell> chosen = new ArrayList<>();
        while (!uncovered.isEmpty()) {
            Scenario.Cell best = Collections.max(
                    cells,
                    comparingLong(
                            cell -> pairsOf(cell).filter(uncovered::contains).count()));
            pairsOf(best).forEach(uncovered::remove);
            chosen.add(best);
        }
        return chosen;
    }

    private static Stream<List<?>> pairsOf(Scenario.Cell cell) {
        return Stream.of(
                List.of(cell.policy(), cell.byValue()),
                List.of(cell.policy(), cell.expiry()),
                List.of(cell.policy(), cell.backing()),
                List.of(cell.byValue(), cell.expiry()),
                List.of(cell.byValue(), cell.backing()),
                List.of(cell.expiry(), cell.backing()));
    }

    private static final class Run implements TestTemplateInvocationContext, ParameterResolver, AfterEachCallback {
        private final Scenario.Cell cell;
        private Scenario scenario;

        Run(Scenario.Cell cell) {
            this.cell = cell;
        }

        @Override
        public String getDisplayName(int index) {
            return cell.toString();
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return List.of(this);
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == Scenario.class;
        }

        @Override
        public Scenario resolveParameter(ParameterContext parameter, ExtensionContext context) {
            scenario = new Scenario(cell);
            return scenario;
        }

        @Override
        public void afterEach(ExtensionContext context) {
            if (scenario != null) {
                scenario.close();
            }
        }
    }
}
