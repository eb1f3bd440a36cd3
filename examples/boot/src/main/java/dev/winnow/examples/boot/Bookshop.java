package dev.winnow.examples.boot;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;

/** The application. Its caches are configured in {@code application.yaml}. */
@EnableCaching
@SpringBootApplication
public class Bookshop {
    public static void main(String[] arguments) {
        SpringApplication.run(Bookshop.class, arguments);
    }
}
