package dev.winnow.testing;

import dev.winnow.EvictionPolicy;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

/** Expands a {@link MatrixTest} into its combinations. */
final class Matrix implements TestTemplateInvocationContextProvider {
    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
        return context.getRequiredTestMethod().isAnnotationPresent(MatrixTest.class);
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
        MatrixTest axes = context.getRequiredTestMethod().getAnnotation(MatrixTest.class);
        Stream.Builder<TestTemplateInvocationContext> runs = Stream.builder();
        for (EvictionPolicy policy : EvictionPolicy.values()) {
            for (boolean byValue : axes.byValue()) {
                for (Expiry expiry : axes.expiry()) {
                    for (Backing backing : axes.backing()) {
                        runs.add(new Run(new Scenario.Cell(policy, byValue, expiry, backing)));
                    }
                }
            }
        }
        return runs.build();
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
