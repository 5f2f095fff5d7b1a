"""`python -m sunward_tools.tables` rewrites the generated modules in place."""

from sunward_tools.tables.modules import generated_modules

if __name__ == "__main__":
    for path, text in generated_modules().items():
        path.write_text(text)
        print(f"wrote {path}")
