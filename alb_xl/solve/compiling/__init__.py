"""Turns kernels into machine code, keeps that code, and finds what the installer has brought."""
