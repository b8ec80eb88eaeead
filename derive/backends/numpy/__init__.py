"""Python with numpy: the printer, the templates, and the support files that go into every package."""
