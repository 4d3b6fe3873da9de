"""Cards and pictures as the browser draws them. `static/` holds their JavaScript and CSS."""
