package dev.autoinject.slice;

import dev.autoinject.ServiceScan;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
@ServiceScan(basePackages = "dev.autoinject.library")
public class SliceApp {}
