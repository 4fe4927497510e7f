package dev.autoinject.jpa;

import dev.autoinject.Service;

@Service
public class Unrelated {}
