"""Cards as the browser draws them. `static/` holds their JavaScript and CSS."""
