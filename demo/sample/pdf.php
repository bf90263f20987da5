<?php

declare(strict_types=1);

namespace SampleSite;

/** One A5 page of ASCII text. */
function pdf(string $title, array $lines): string
{
    $show = fn (string $line): string => '(' . addcslashes($line, '()\\') . ') Tj T* ';
    $text = "BT 24 TL 48 530 Td /F1 20 Tf {$show($title)}T* /F1 12 Tf " . implode(array_map($show, $lines)) . 'ET';
    $objects = [
        '<< /Type /Catalog /Pages 2 0 R >>',
        '<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 420 595] >>',
        '<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>',
        '<< /Length ' . strlen($text) . " >>\nstream\n$text\nendstream",
        '<< /Type /Font /Subtype /Type1 /BaseFont /Times-Roman >>',
    ];

    $body = "%PDF-1.4\n";
    $offsets = "0000000000 65535 f \n";
    foreach ($objects as $index => $object) {
        $offsets .= sprintf("%010d 00000 n \n", strlen($body));
        $body .= ($index + 1) . " 0 obj\n$object\nendobj\n";
    }
    $size = count($objects) + 1;
    $start = strlen($body);
    return "{$body}xref\n0 $size\n{$offsets}trailer\n<< /Size $size /Root 1 0 R >>\nstartxref\n$start\n%%EOF\n";
}
