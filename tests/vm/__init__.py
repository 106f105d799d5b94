# SPDX-License-Identifier: MIT
"""Builds and boots the QEMU guests in which the kernel module is tested."""
