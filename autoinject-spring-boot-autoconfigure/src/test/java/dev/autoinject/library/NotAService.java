package dev.autoinject.library;

import org.springframework.stereotype.Component;

@Component
public class NotAService {}
