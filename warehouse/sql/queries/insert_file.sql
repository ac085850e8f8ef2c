INSERT INTO extract_files VALUES ($fingerprint, $file_name, from_base64($content))
