package dev.winnow.spring;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/** Recognizes a key expression that only names an argument, as {@code #id}, {@code #p0} and {@code #a0} do. */
final class KeyExpressions {
    private KeyExpressions() {}

    /** Returns the index of the argument that is the key, or -1 if the expression must be evaluated. */
    static int argumentOf(String expression, Method invoked, Class<?> targetClass) {
        SpelNode tree;
        try {
            tree = new SpelExpressionParser().parseRaw(expression).getAST();
        } catch (ExpressionException | IllegalStateException reportedBySpring) {
            return -1;
        }
        if (!(tree instanceof VariableReference)) {
            return -1;
        }
        String variable = tree.toStringAST().substring("#".length());
        if (variable.equals("root") || variable.equals("this")) {
            return -1;
        }
        Method declared = BridgeMethodResolver.findBridgedMethod(invoked);
        String[] names = new DefaultParameterNameDiscoverer()
                .getParameterNames(
                        Proxy.isProxyClass(targetClass)
                                ? declared
                                : AopUtils.getMostSpecificMethod(invoked, targetClass));
        int last = declared.getParameterCount() - 1;
        if (names != null && names.length != last + 1) {
            return -1;
        }
        // Backwards, because a later parameter that is named p0 hides the first.
        for (int i = last; i >= 0; i--) {
            if (variable.equals("p" + i) || variable.equals("a" + i) || (names != null && variable.equals(names[i]))) {
                return i == last && declared.isVarArgs() ? -1 : i; // whose value depends on how many there are
            }
        }
        return -1;
    }
}
